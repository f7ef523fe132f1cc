"""Rules without a table, from a file to a saved basis and back."""

from pathlib import Path

OPTIONS = "c 1 sport\nc 2 towbar\nc 3 cooler\nc 4 fan\np cnf 4 2\n-2 -1 3 0\n-3 4 0\n"
RULES = "towbar, sport -> cooler\ncooler -> fan\n"


def test_dimacs_in_and_out(run):
    Path("options.cnf").write_text(OPTIONS)
    assert run("basis options.cnf --kind as-given") == RULES
    assert run("basis options.cnf --kind as-given --format dimacs") == OPTIONS
    assert run("basis options.cnf --kind as-given --format dimacs --top 1").endswith(
        "4 1\n-3 4 0\n"
    )
    assert run("closure options.cnf towbar sport") == "sport, towbar, cooler, fan\n"
    run("convert options.cnf rules.txt")
    run("convert options.cnf copy.cnf")
    run("convert rules.txt other.out --to dimacs")
    assert (Path("rules.txt").read_text(), Path("copy.cnf").read_text()) == (RULES, OPTIONS)
    assert run("basis other.out --kind as-given") == RULES
    run("basis drinks.csv --kind as-given", 1)
    assert "a table has none" in run.err


def test_edits_of_a_saved_theory(run):
    Path("options.cnf").write_text(OPTIONS)
    run("convert options.cnf options.fcad --kind as-given")
    assert "- towbar, sport -> cooler\n" in run("add options.fcad sport towbar fan")
    run("add options.fcad --rule 'fan -> big battery'", 1)
    assert "--create-properties" in run.err
    added = run("add options.fcad --rule 'fan -> big battery' --create-properties")
    assert added.endswith("+ fan -> big battery\n")
    assert run("remove options.fcad --rule 'cooler -> fan'").endswith("- cooler -> fan\n")
    assert run("basis options.fcad") == "sport, towbar -> fan\nfan -> big battery\n"
    assert "+ sport, towbar, fan, big battery -> cooler" in run(
        "remove options.fcad sport towbar fan 'big battery'"
    )
    for line in "--rule fan", "--rule ''", "fan --rule 'fan -> sport'":
        run(f"add options.fcad {line}", 1)
    run("basis drinks.csv -o drinks.fcad")
    run("add drinks.fcad --rule 'hot -> milk'", 1)
    assert "holds a table" in run.err


def test_the_advice_of_a_limit_is_in_flags(run):
    Path("options.cnf").write_text(OPTIONS)
    run("basis options.cnf --max-implications 2", 1)
    assert "--kind as-given" in run.err
    run("basis options.cnf --kind as-given --max-implications 2 -o options.fcad")
    run("basis options.fcad --max-implications 1", 1)
    assert run.err.endswith("changed. Raise --max-implications.\n")
    run("basis options.fcad --kind d", 1)
    assert "or raise --max-implications." in run.err
    run("add options.fcad --rule 'fan -> sport'", 1)
    assert "basis options.fcad --max-implications LIMIT" in run.err


def test_a_table_is_checked_against_a_forbidding_clause(run):
    Path("never.cnf").write_text("c 1 a\nc 2 b\np cnf 2 1\n-1 -2 0\n")
    Path("built.csv").write_text(",a,b,c\nboth,X,X,\none,,X,X\n")
    assert run("check never.cnf built.csv", 3).startswith("both: a, b -> false\n1 of 2")
    Path("built.csv").write_text(",a,b,false\nboth,X,X,X\none,,X,\n")
    for line in "check never.cnf built.csv", "basis built.csv --format dimacs":
        run(line, 1)
        assert "Rename it" in run.err


def test_numbers_with_gaps_are_names(run):
    Path("parts.txt").write_text("900100 -> 900200\n")
    run("convert parts.txt parts.cnf")
    assert Path("parts.cnf").read_text() == "c 1 900100\nc 2 900200\np cnf 2 1\n-1 2 0\n"


def test_numbers_stay_the_variables(run):
    formula = "p cnf 4 3\n-4 2 0\n-3 -2 0\n-2 1 0\n"
    Path("numbers.cnf").write_text(formula)
    run("convert numbers.cnf numbers.txt")
    run("convert numbers.txt again.cnf")
    assert Path("again.cnf").read_text() == formula
