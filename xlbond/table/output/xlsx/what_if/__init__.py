"""The What if sheet, where a shift in yields reprices each bond by the functions of Excel 2007."""
