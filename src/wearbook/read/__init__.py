"""From a user's file to records, with an account of how it was read.

`sources` gives sheets of text, `table` finds the header and the rows of data in one, and `values`
reads cells as numbers, dates and ages. With those, `wear` and `lifetimes` each have two routes:

    a plain table    its headers name its columns ──────────────────────────────► records
    any other        `layouts` reshapes it ──► `inference` chooses its columns ──► records

Start at `read_wear` or `read_lifetimes`. Words get their meaning from
vocabulary.toml. Whatever a step assumes or must ask goes into the `account`.
"""
