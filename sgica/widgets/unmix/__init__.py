"""The Unmix widget: `standalone.js` mounts it on any page, and `in_streamlit.js` in the app."""
