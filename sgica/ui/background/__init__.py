"""Work that takes a while, shared by all visitors.

`jobs.py` says what a job is and lists the three queues, `scheduler.py` gives jobs to workers, and
`waiting.py` has one way for a page to wait and one for a stream. The rest are kinds of work.
"""
