"""Xie, Yang and Gaudoin: interval coverage under a wrong shape."""
