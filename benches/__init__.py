"""The benchmark of haulcut: a fixed suite, a peer, and the tables of docs/performance.md."""
