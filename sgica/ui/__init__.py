"""The Streamlit layer: the link, the sidebar, caches and components."""
