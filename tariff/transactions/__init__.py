"""NCPC credits of External Transactions, Increment Offers and Decrement Bids: III.F.2.3.1 to III.F.2.3.3."""
