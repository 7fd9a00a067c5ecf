"""Fits the weights with which `inkwise.proof` judges the differences between a bitmap and its scan."""
