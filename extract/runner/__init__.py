"""Which reader a page gets and where it runs: workers, cluster, cache and the versions that key the cache."""
