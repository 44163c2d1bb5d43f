from django_filters import CharFilter, FilterSet

from worksheets.api.filters import IdFilter
from worksheets.api.resources import ResourceViewSet
from worksheets.comments import services
from worksheets.comments.models import Comment


class CommentFilters(FilterSet):  # type: ignore[misc]
    project = IdFilter("failure_mode__worksheet__project")
    worksheet = IdFilter("failure_mode__worksheet")
    failure_mode = IdFilter()
    author = CharFilter()


class CommentViewSet(ResourceViewSet):
    """Remarks on a failure mode. The author may change one, and the author or a project's owner may delete it."""

    model = Comment
    filterset_class = CommentFilters
    create_service = services.create_comments
    update_service = services.update_comment
    delete_service = services.delete_comment
