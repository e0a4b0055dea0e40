module Sluggable
  extend ActiveSupport::Concern

  included do
    before_validation :assign_slug, on: :create
  end

  class_methods do
    def from_param(slug)
      find_by!(slug: slug)
    end
  end

  def to_param
    slug
  end

  private

  def assign_slug
    return if slug.present?

    base = slug_source.to_s.parameterize
    taken = self.class.where("slug LIKE ?", "#{base}%").count
    self.slug = taken.zero? ? base : "#{base}-#{taken + 1}"
  end
end
