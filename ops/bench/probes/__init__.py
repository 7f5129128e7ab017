"""Small programs that are measured, or that measure, in a process of their own. They import nothing of Tallywatt."""
