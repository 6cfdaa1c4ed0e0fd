"""Reed-Muller codes on packets, and files as folders of shares.

Start at packet_code.py.
"""
