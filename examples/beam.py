"""Stands for a simulator: it reads a beam's width and height, and prints its mass and its highest stress."""
import sys

for line in sys.stdin:
    width, height = map(float, line.split())
    print(f"mass={7850 * width * height} stress={6 * 2000 / (width * height**2)}", flush=True)
