# Only 1,024 pages are ever managed. That is a warning, not a fault.
s/^    unreserve_pages(base, n);/&\
    base += n - 1024, n = 1024;/
