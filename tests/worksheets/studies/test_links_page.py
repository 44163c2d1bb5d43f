def test_a_row_leads_to_the_run_that_it_quotes_and_not_to_a_later_unfinished_one(owner, studied_plant, work):
    work()
    later = owner.request("POST", f"studies/{studied_plant.study}/run/").json()["id"]
    assert later != studied_plant.job
    assert f'href="/jobs/{studied_plant.job}/"' in owner.browser.get(f"/failure-modes/{studied_plant.row}/").text


def test_a_linked_row_is_no_longer_offered(owner, studied_plant):
    url = f"/studies/{studied_plant.study}/links/"
    assert "Every failure mode of the project is linked." in owner.browser.get(url).text
    other = owner.post("failure-modes/", {"worksheet": studied_plant.worksheet, "failure_mode": "Worn"})["id"]
    assert [key for key, _ in owner.browser.get(url).context["form"].fields["target"].widget.choices] == [other]
