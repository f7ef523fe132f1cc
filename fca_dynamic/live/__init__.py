"""How edits happen: the view protocol, an edit, a revision, its store and a change."""
