"""The plan for people without Python: as a table, and as a web page."""
