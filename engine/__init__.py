"""From books to lines. The engine runs the rules that it is given, and knows none of them."""
