"""What the commands share: options, help, printing, and the course of a storable search.

Start at asking.py.
"""
