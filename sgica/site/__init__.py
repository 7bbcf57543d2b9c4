"""A folder of static files that needs no server. Each feature brings its own pages."""
