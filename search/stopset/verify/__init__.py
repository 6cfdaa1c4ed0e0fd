"""The independent checker of solution files.

It shares no code with the searches. Its rules and verdicts are plain Python, and its long loops are
the C++ of search/checker/. Start reading at claims.py, and then schema.py.
"""
