class Author < ApplicationRecord
  include Sluggable

  has_many :books, -> { order(:year) }, dependent: :destroy

  validates :name, presence: true

  def sort_name
    *first, last = name.split
    first.empty? ? last : "#{last}, #{first.join(' ')}"
  end

  def active_years
    years = books.where.not(year: nil).pluck(:year)
    years.min..years.max if years.any?
  end

  private

  def slug_source = name
end
