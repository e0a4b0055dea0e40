Rails.application.routes.draw do
  resources :books, only: %i[index show create update destroy] do
    resources :loans, only: :create
  end
  resources :loans, only: :destroy
end
