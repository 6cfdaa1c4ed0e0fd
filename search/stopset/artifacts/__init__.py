"""Problem and solution files: asking, forecasting, storing, and handing over to the checker.

Start at problems.py for a question, and at store.py for its answer.
"""
