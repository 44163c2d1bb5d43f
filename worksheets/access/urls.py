from django.contrib.auth.views import LogoutView
from django.urls import path

from worksheets.access import people_views, views

urlpatterns = [
    path("sign-in/", views.SignIn.as_view(), name="sign-in"),
    path("sign-out/", LogoutView.as_view(), name="sign-out"),
    path("setup/<slug:key>/", views.first_account, name="first-account"),
    path("password/", views.forgotten_password, name="forgotten-password"),
    path("password/<slug:key>/", views.password_link, name="password-link"),
    path("account/", views.account, name="account"),
    path("tokens/<int:pk>/revoke/", views.token_revoke, name="token-revoke"),
    path("people/", people_views.people, name="people"),
    path("people/<int:pk>/", people_views.one_person, name="person"),
]
