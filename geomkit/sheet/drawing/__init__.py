"""What is on the paper, in millimetres: the one model that every file format shows."""
