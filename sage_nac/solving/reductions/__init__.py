"""What makes a question smaller, or turns it into another, before any search."""
