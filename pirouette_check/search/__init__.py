"""Finding a counterexample: the pool, counting, shrinking and blame. It is handed its claims."""
