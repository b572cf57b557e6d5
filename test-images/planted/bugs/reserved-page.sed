# The last page of the descriptors is taken for a free one.
s/^    unreserve_pages(base, n);/    unreserve_pages(--base, ++n);/
