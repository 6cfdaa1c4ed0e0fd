"""Erasure and soft decoders, their exact failure counts, and simulation.

Start at erasure_decoder.py or belief_propagation.py, and at simulation.py for error rates.
"""
