"""A submission's thread: its decisions and comments."""

from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from portfolios.api.bodies import cleaned, read
from portfolios.api.errors import conflict, refusal
from portfolios.api.schema import operation
from portfolios.api.views import Filters, Resource, listing, username_field
from portfolios.review import deciding
from portfolios.review.access import submission_for
from portfolios.review.forms.deciding import CommentForm
from portfolios.review.models import Comment, Decision, Verdict
from valuation.documents import Document
from valuation.errors import InputError


class NewDecision(Document):
    """A reviewer approves, or returns with a reason. An actuary withdraws."""

    verdict: Verdict
    reason: str = ""


class NewComment(Document):
    text: str


class DecisionRecord(serializers.ModelSerializer):
    by = username_field("user")
    reason = serializers.CharField(source="document.reason", allow_blank=True)

    class Meta:
        model = Decision
        fields = ["id", "submission", "verdict", "reason", "closes", "by", "made_at"]


class CommentRecord(serializers.ModelSerializer):
    by = username_field("user")

    class Meta:
        model = Comment
        fields = ["id", "submission", "text", "by", "made_at"]


class Decisions(Resource):
    filters = Filters

    @listing("A submission's decisions", DecisionRecord, filters)
    def get(self, request: Request, pk: int) -> Response:
        return self.page_of(submission_for(self.user, pk).decisions.select_related("user"), DecisionRecord)

    @operation("Approve, return or withdraw a submission", DecisionRecord, body=NewDecision, status=201)
    def post(self, request: Request, pk: int) -> Response:
        submission, body = submission_for(self.user, pk), read(request, NewDecision)
        try:
            return self.one(deciding.decide(self.user, submission, body.verdict, body.reason), DecisionRecord, 201)
        except InputError as error:
            unexplained = submission.state == "waiting" and body.verdict == Verdict.RETURNED and not body.reason.strip()
            raise (refusal("reason", str(error)) if unexplained else conflict("verdict", str(error))) from error


class Comments(Resource):
    filters = Filters

    @listing("A submission's comments", CommentRecord, filters)
    def get(self, request: Request, pk: int) -> Response:
        return self.page_of(submission_for(self.user, pk).comments.select_related("user"), CommentRecord)

    @operation("Comment on a submission", CommentRecord, body=NewComment, status=201)
    def post(self, request: Request, pk: int) -> Response:
        submission = submission_for(self.user, pk)
        text = cleaned(CommentForm(read(request, NewComment).model_dump()))["text"]
        return self.one(deciding.comment(self.user, submission, text), CommentRecord, 201)
