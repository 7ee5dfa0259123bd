"""The bond mathematics: numbers in, numbers out.

Nothing here reads or checks a value. A date is a day number (see `dates`), and a result that
does not exist is NaN or an infinity. Each function serves one bond and arrays of bonds alike
(see `ops`).
"""
