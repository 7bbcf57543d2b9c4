"""The Streamlit host: navigation, the link, the session and background jobs. It knows no feature.

`jobs.py` says what a job is and lists the three queues, `scheduler.py` gives jobs to workers, and
`waiting.py` is how a page waits for one.
"""
