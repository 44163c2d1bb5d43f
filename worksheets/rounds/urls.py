from django.urls import path

from worksheets.rounds import ballot_views, result_views, views

urlpatterns = [
    path("worksheets/<int:pk>/rounds/new/", views.new_round, name="round-new"),
    path("rounds/<int:pk>/", views.round_page, name="round"),
    path("rounds/<int:pk>/close/", views.round_close, name="round-close"),
    path("rounds/<int:pk>/cancel/", views.round_cancel, name="round-cancel"),
    path("rounds/<int:pk>/results/", result_views.results_page, name="round-results"),
    path("seats/<int:pk>/", ballot_views.ballot_page, name="ballot"),
    path("seats/<int:pk>/entries/", ballot_views.EntriesView.as_view(), name="ballot-entries"),
    path("seats/<int:pk>/finish/", ballot_views.finish, name="ballot-finish"),
    path("seats/<int:pk>/change/", views.seat_change, name="seat-change"),
]
