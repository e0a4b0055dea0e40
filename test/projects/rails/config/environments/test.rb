Rails.application.configure do
  config.enable_reloading = false
  config.eager_load = ENV["EAGER_LOAD"].present?
  config.consider_all_requests_local = true
  config.cache_store = :null_store
  config.action_controller.allow_forgery_protection = false
  config.action_dispatch.show_exceptions = :rescuable
  config.action_mailer.delivery_method = :test
  config.active_job.queue_adapter = :test
  config.active_storage.service = :test
  config.active_support.deprecation = :stderr
end
