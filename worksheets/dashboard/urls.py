from django.urls import path

from worksheets.criticality.views import criticality_page
from worksheets.dashboard.views import dashboard_page
from worksheets.plans.views import project_plan_page, worksheet_plan_page

urlpatterns = [
    path("projects/<int:pk>/dashboard/", dashboard_page, name="dashboard"),
    path("projects/<int:pk>/plan/", project_plan_page, name="project-plan"),
    path("worksheets/<int:pk>/plan/", worksheet_plan_page, name="worksheet-plan"),
    path("worksheets/<int:pk>/criticality/", criticality_page, name="worksheet-criticality"),
]
