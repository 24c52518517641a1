"""A drawing as PDF, PNG and SVG."""
