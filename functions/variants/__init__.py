"""Draws a rendition at another width, shape or format. It has no access to originals.

A CloudFront function turns the query into a key under `variants/`, so queries that mean the same share one
file. If the media bucket lacks that key, CloudFront falls back to this function, which draws the variant,
stores it and answers with it. Without the CDN, the path redirects here, and the function reads the stored
variant from S3 for every request. The sandbox serves variants in both ways.
"""
