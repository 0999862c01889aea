from django.urls import path

from portfolios.accounts.views import signing_in, single_sign_on, users

app_name = "accounts"
urlpatterns = [
    path("sign-in/", signing_in.SignIn.as_view(), name="sign_in"),
    path("sign-in/provider/", single_sign_on.to_provider, name="to_provider"),
    path("sign-in/provider/back/", single_sign_on.from_provider, name="from_provider"),
    path("sign-in/provider/link/", single_sign_on.link, name="link"),
    path("sign-out/", signing_in.sign_out, name="sign_out"),
    path("password/", signing_in.ChangePassword.as_view(), name="change_password"),
    path("set-up/<str:token>/", signing_in.set_up, name="set_up"),
    path("users/", users.users, name="users"),
    path("users/new/", users.new_user, name="new_user"),
    path("users/<int:user_id>/", users.edit_user, name="edit_user"),
    path("users/<int:user_id>/password/", users.set_password, name="set_password"),
    path("users/<int:user_id>/unlock/", users.unlock, name="unlock"),
    path("users/<int:user_id>/unlink/", users.unlink, name="unlink"),
]
