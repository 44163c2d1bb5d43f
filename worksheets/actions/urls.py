from django.urls import path

from worksheets.actions import views
from worksheets.comments.views import comment_delete

urlpatterns = [
    path("my-actions/", views.my_actions, name="my-actions"),
    path("projects/<int:pk>/actions/", views.project_actions, name="project-actions"),
    path("worksheets/<int:pk>/actions/", views.worksheet_actions, name="worksheet-actions"),
    path("failure-modes/<int:pk>/new-action/", views.new_action, name="action-new"),
    path("actions/<int:pk>/", views.action_page, name="action"),
    path("actions/<int:pk>/done/", views.action_done, name="action-done"),
    path("actions/<int:pk>/delete/", views.action_delete, name="action-delete"),
    path("comments/<int:pk>/delete/", comment_delete, name="comment-delete"),
]
