"""Lesson 1's picture: A, turned by hand, beside a covariance that does not move."""
