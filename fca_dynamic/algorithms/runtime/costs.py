"""Every constant of cost, with its reason. They decide how a result is reached, never what it is.

Work is counted in *steps* of about ten nanoseconds. `kernel/src/steps.hpp` has the kernel's own.
"""

# When a route gives way to a rebuild

BUILD_STEPS = 20_000
"""The Python around any build. No route gives way before it has spent as much."""
SHARE_AT_RISK = 0.2
"""The share of a rebuild that a route may spend beyond the progress that it has shown."""
SHARE_FOR_FORECAST = 0.04
"""The share of a rebuild that a route spends before its pace is believed."""
COST_OF_A_ROW = 10
"""Without counts, an edited row costs as much as so many rows of a build. We saw 4 to 30."""

# By counts

COUNTS_SHARE_FOR_A_PASS = 0.6
"""An update passes over the whole tree, at this share of a rebuild."""
COUNTS_COST_OF_A_ROW = 6
"""An edited row costs so many rows of a build, since nothing is rare in so few."""
COUNTS_REBUILDS_AT_RISK = 2
"""An update of counts that has cost one rebuild is mostly about to end, so it may go on."""

FEW_ROLES = 32
"""For up to so many attributes with a new role, it pays to find the sectors that can have them."""
FEW_WITNESSES = 16
"""For up to so many edited rows, it pays to find the implications that they are witnesses for."""
COVER_STEPS_PER_PREMISE = 20
"""The Duquenne-Guigues basis from a counted direct one, for each premise of that."""
COVER_STEPS_PER_CHANGE = 1000
"""Revising it instead, for each direct premise that went or came."""

# By one search

SEARCH_STEPS = 12_000
"""The Python around the tasks. It makes the formulas the cheaper for one row of a small basis."""
SEARCH_SHARE_AT_RISK = 0.4
"""Its tasks report only as they end, so it may spend this share of a rebuild before."""
SHARE_BEFORE_SEARCHES = 0.07
"""Finding the broken pseudo-closed sets and their closures is this share of an update."""
SHARE_OF_SEARCHES = 0.7
"""This share of an update is done once the searches within rows, or above premises, have ended."""
STEPS_ABOVE_A_PREMISE = 400
"""The Python around the search above one broken pseudo-closed set."""
TASKS_OF_AN_UPDATE = 4
"""Each task prepares the table anew, so an update has only so many for each core."""
PREMISES_PER_TASK = 2_000_000
"""So many premises, each counted once for each edited row, outweigh a task and its thread."""

# By formulas

FORMULAS_ROW_STEPS = 4000
"""The Python around the formulas for one row."""
MEMBERS_PER_FORMULAS_STEP = 200
"""The formulas scan the members for competitors, so many in a step."""
FORMULAS_SLOWNESS = 2
"""The formulas run on one core, so each of their steps counts as so many of a build."""
ROWS_PER_SUPPORT_STEP = 700
"""So many rows are looked at in a step, in counting the support of one member."""
FEW_CANDIDATES = 50_000
"""So many extensions are made and discarded in the time of a search that would avoid them."""
CANDIDATE_STEPS = 10
"""The Python around one candidate for a pseudo-closed set."""

# Builds

SPARSE = 1 / 8
"""Up to this share of crosses among the frequent columns, counting beats the searches."""
PREMISE_STEPS = 30
"""The counting of one frequent premise."""
ROWS_PER_SEARCH_STEP = 1500
"""So many rows of a column are compared in a step, in the search for transversals."""
ROWS_PER_COUNTED_PREMISE = 100_000
"""So many rows of a column are compared in the time of keeping the counts of one premise."""
ROWS_PER_TEST = 2000
"""So many are compared in the time of one test of significance."""
SORTED_RECORDS = 4000
"""The neighbours among so many records give most agree sets. Checks find the others."""
AGREE_SETS_PER_PREMISE = 4
"""With a bound on the premises, so many of those sets are kept for each possible premise."""
NARROW = 128
"""Up to so many attributes, Close-by-One has a whole row in registers, and beats counting."""
ALLOWANCE_GROWTH = 4
"""Where two ways to build take turns, each turn is so many times as long as the last."""
MOST_TRUST = 4096
"""No estimate of a build is believed to be more than so many times another."""
DERIVATION_FIRST_TURN = 1_000_000
"""The steps of each way to derive a basis without a table, before the next has its turn."""
DERIVATION_ROUND_STEPS = 5000
"""The Python around one search through the counterexamples so far."""
COVER_STEPS_PER_IMPLICATION = 200
"""Converting a basis to the Duquenne-Guigues basis, for each implication that it has."""
LEAST_COVER_STEPS = 100_000
"""Building that basis from the table instead is tried for at least so long."""

# Threads

SECONDS_BEFORE_THREADS = 0.001
"""A job that has taken so long is worth the start of more threads."""
FEW_PREMISES = 20_000
"""So many premises are read off a tree sooner than threads start."""
FEW_CROSSES = 500
"""So many edited crosses are counted sooner than threads start."""
FEW_MEMBERS = 2000
"""So many members are counted, or saturated, sooner than threads start."""
CROSSES_PER_TASK = 30_000
"""Counting so many crosses outweighs the Python around a task."""
MOST_TASKS = 16
"""So many tasks for each core even out the load, however it is spread."""
