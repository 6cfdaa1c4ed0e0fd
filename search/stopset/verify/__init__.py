"""The independent checker of solution files.

It is plain Python and NumPy, and shares no code with the searches. Start reading at claims.py.
"""
