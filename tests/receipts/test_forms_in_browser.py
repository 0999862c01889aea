import pytest
from django.contrib.sessions.models import Session
from playwright.sync_api import expect

from tests.accounts.passwords import PASSWORD

pytestmark = pytest.mark.browser


def sign_in(page, user):
    user.set_password(PASSWORD)
    user.save()
    page.get_by_label("Username").fill(user.username)
    page.get_by_label("Password").fill(PASSWORD)
    page.get_by_role("button", name="Sign in").dblclick()


def test_what_is_shown_after_back_or_a_new_sign_in_is_what_will_be_calculated(people, valuation, line, page_of):
    page = page_of("actuary")
    page.on("dialog", lambda dialog: dialog.accept())
    estimate = page.locator("#best-estimate")

    def leave_and_come_back():
        page.get_by_role("link", name="Diagnostics").click()
        page.wait_for_url("**/diagnostics/*")
        page.go_back()

    page.goto(f"/lines/{line.pk}/adjustments/")
    reinsurance = page.locator("#reinsurance select").first
    reinsurance.select_option("share")
    leave_and_come_back()
    expect(reinsurance).to_have_value("share")
    expect(page.locator("#reinsurance [data-when='form=share']")).to_be_visible()
    expect(page.locator("#outcome .errorlist")).to_be_visible()

    page.goto(f"/lines/{line.pk}/selections/")
    first_ratio = page.locator(".links td input").first
    first_ratio.press("Space")
    expect(estimate).to_have_text("18,740,462")
    leave_and_come_back()
    expect(first_ratio).to_be_checked()
    expect(estimate).to_have_text("18,740,462")
    first_ratio.press("Space")

    simple = page.get_by_role("radio", name="Simple", exact=True)
    simple.check()
    expect(estimate).to_have_text("18,883,073")
    leave_and_come_back()
    expect(simple).to_be_checked()
    expect(estimate).to_have_text("18,883,073")

    Session.objects.all().delete()
    page.get_by_role("button", name="Save").click()
    sign_in(page, people["actuary"])
    expect(page.get_by_text("What you had typed is back")).to_be_visible()
    expect(estimate).to_have_text("18,883,073")


def test_a_rationale_outlives_a_refusal_a_comment_and_the_session(transactional_db, people, submitted, page_of):
    page = page_of("reviewer")
    rationale, comment = page.get_by_label("Rationale"), page.get_by_label("Comment", exact=True)
    page.goto(submitted.get_absolute_url())
    comment.fill("Which ledger?")
    page.get_by_role("button", name="Return").click()
    expect(page.locator("#decision")).to_contain_text("Say why")
    expect(comment).to_have_value("Which ledger?")

    rationale.fill("Use the CEA method.")
    page.get_by_role("button", name="Add the comment").dblclick()
    expect(page.locator("#thread blockquote")).to_have_text(["Which ledger?"])
    expect(comment).to_have_value("")
    expect(rationale).to_have_value("Use the CEA method.")

    Session.objects.all().delete()
    page.get_by_role("button", name="Return").click()
    expect(page.get_by_role("main")).to_contain_text("nothing was saved")
    sign_in(page, people["reviewer"])
    expect(rationale).to_have_value("Use the CEA method.")

    page.context.clear_cookies()
    page.get_by_role("button", name="Return").click()
    page.get_by_role("link", name="Go back to the form").click()
    assert "403" in page.faults.pop()
    sign_in(page, people["reviewer"])
    page.get_by_role("button", name="Return").click()
    expect(page.locator("#thread blockquote")).to_have_text(["Which ledger?", "Use the CEA method."])


def test_back_leaves_no_choice_beside_another_choices_figures(transactional_db, run, page_of):
    page = page_of("actuary")
    page.goto(f"/runs/{run.pk}/submit/")
    page.get_by_label("Method to book").select_option("cea")
    expect(page.locator("#booked")).to_have_text("465,714")
    page.goto(f"/runs/{run.pk}/factors/")
    chooser = page.locator("form:not([method]) select").first
    drawn = chooser.input_value()
    with page.expect_navigation():
        chooser.evaluate("list => { list.selectedIndex = list.selectedIndex ? 0 : 1; list.form.requestSubmit() }")
    page.go_back()
    expect(chooser).to_have_value(drawn)
    page.go_back()
    expect(page.get_by_label("Method to book")).to_have_value("cea")
    expect(page.locator("#booked")).to_have_text("465,714")
