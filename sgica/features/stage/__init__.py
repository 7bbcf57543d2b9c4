"""The stage: one widget that draws Covariance, Cones, L sets and Deflation in the browser."""
