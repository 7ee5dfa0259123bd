"""What tables call their columns, their rows and their issuers: lists of plain words."""
