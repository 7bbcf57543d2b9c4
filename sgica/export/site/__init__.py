"""A folder of static files, made of the same texts, records and JavaScript as the app."""
