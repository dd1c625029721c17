"""What every input becomes: CSR arrays, and the labels of their two sides."""
