"""Check matrices and the named families, turbo codes among them.

Start at check_matrix.py for the one type that every search takes, and at names.py for the families.
"""
