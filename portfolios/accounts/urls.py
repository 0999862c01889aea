from django.urls import path
from django.views.generic import TemplateView

app_name = "accounts"
page = TemplateView.as_view(template_name="base.html")
urlpatterns = [
    path("sign-in/", page, name="sign_in"),
    path("sign-out/", page, name="sign_out"),
    path("password/", page, name="change_password"),
    path("users/", page, name="users"),
]
