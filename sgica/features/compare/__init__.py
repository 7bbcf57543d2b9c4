"""This project's methods against those that a user would try instead."""
