"""The file format of saved trees."""
