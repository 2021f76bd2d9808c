"""How long a search will take. It reads the tables and runs `optimize`, as no search may."""
