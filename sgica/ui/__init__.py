"""The Streamlit layer: the link, the settings, caches and components."""
