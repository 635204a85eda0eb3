"""The ML family of built-in languages: stlc, unityped, miniml and coin."""
