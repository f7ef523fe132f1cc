"""The one way out for results. A listing gives columns, and each destination takes any listing.

    a view -> chunks of columns, from the kernel -> objects | frame | Arrow | text | workbook

No module here knows what a lattice or a rule is.
"""
