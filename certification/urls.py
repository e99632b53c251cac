from django.urls import path

from certification.views import cases, products, registry

app_name = "certification"
urlpatterns = [
    path("products/new/", products.new_product, name="product_new"),
    path("products/<int:pk>/apply/", products.apply, name="apply"),
    path("applications/<int:pk>/", cases.case, name="case"),
    path("applications/<int:pk>/actions/<slug:action>/", cases.move, name="move"),
    path("registry/", registry.registry, name="registry"),
    path("labels/<str:number>/", registry.label, name="label"),
]
