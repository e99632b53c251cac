from rest_framework.routers import SimpleRouter

from certification.api import views

router = SimpleRouter()
router.register("products", views.ProductViewSet, basename="product")
router.register("applications", views.ApplicationViewSet, basename="application")
router.register("labels", views.LabelViewSet, basename="label")
urlpatterns = router.urls
