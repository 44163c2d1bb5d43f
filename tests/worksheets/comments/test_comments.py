from worksheets.history.editing import editing
from worksheets.history.undoing import undo_change_set
from worksheets.models import ChangeSet


def test_the_server_names_the_author_who_alone_may_change_it(owner, editor, viewer, outsider, plant):
    comment = editor.post("comments/", {"failure_mode": plant.row, "text": "Seen twice", "author": "owner"})
    path = f"comments/{comment['id']}/"
    assert comment["author"] == "editor"
    assert viewer.get(f"comments/?worksheet={plant.worksheet}")["results"] == [comment]
    assert outsider.request("GET", path).status_code == 404
    assert owner.request("PATCH", path, {"text": "Never seen"}).status_code == 403
    changed = editor.patch(path, {"text": "Seen thrice", "written_at": "2001-01-01"})
    assert (changed["text"], changed["written_at"]) == ("Seen thrice", comment["written_at"])
    owners = owner.post("comments/", {"failure_mode": plant.row, "text": "Agreed"})
    assert editor.request("DELETE", f"comments/{owners['id']}/").status_code == 403
    assert owner.request("DELETE", path).status_code == 204
    assert "Write the comment" in owner.refusal("POST", "comments/", {"failure_mode": plant.row, "text": " "})


def test_a_deleted_rows_comments_stay_in_the_history_and_come_back_as_they_were(owner, editor, plant):
    editor.browser.post(f"/failure-modes/{plant.row}/", {"part": "comments", "text": "Seen twice"})
    (before,) = owner.get("comments/")["results"]
    owner.request("DELETE", f"failure-modes/{plant.row}/")
    assert owner.get("comments/")["count"] == 0
    deletion = ChangeSet.objects.latest("id")
    assert deletion.changes.get(kind="comment", worksheet_id=plant.worksheet).old["text"] == "Seen twice"
    with editing(owner.user, plant.project) as edit:
        undo_change_set(edit, deletion)
    (after,) = owner.get("comments/")["results"]
    assert [after[name] for name in ("text", "author", "written_at")] == ["Seen twice", "editor", before["written_at"]]
