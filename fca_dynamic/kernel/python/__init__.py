"""The kernel in Python. It defines the interface that ../src implements again in C++."""
