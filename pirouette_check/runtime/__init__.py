"""What Python needs: immutable trees, caching, deep recursion, signals, and calling a user's code safely."""
