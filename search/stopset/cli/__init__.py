"""The command line: parse, call one library function, print.

Start at main.py. Each subject has a file named like its folder, and common/ has what they share.
"""
