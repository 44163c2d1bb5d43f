from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from analysis.documents import parse
from analysis.ranking.document import RankingDocument
from analysis.ranking.result import RankingResult
from worksheets.api.errors import Error
from worksheets.api.schema import named_schema

RANKING_REPLIES = {200: named_schema("Ranking", RankingResult), "4XX": Error}


class RankingView(APIView):
    @extend_schema(request=RankingDocument, responses=RANKING_REPLIES)
    def post(self, request: Request) -> Response:
        """Ranks the rows of a `ranking` document. Nothing is stored."""
        return Response(parse(RankingDocument, request.data).run())
