class Book < ApplicationRecord
  include Sluggable

  belongs_to :author
  has_many :loans, dependent: :restrict_with_error

  enum :genre, { fiction: 0, science: 1, reference: 2 }

  validates :title, presence: true, length: { maximum: 80 }
  validates :copies, numericality: { greater_than_or_equal_to: 0 }
  validate :isbn_adds_up

  scope :lendable, -> { where.not(genre: :reference) }
  scope :newest_first, -> { order(year: :desc, title: :asc) }

  def self.search(text)
    return all if text.blank?

    where("LOWER(title) LIKE ?", "%#{sanitize_sql_like(text.downcase)}%")
  end

  def copies_in
    copies - loans.current.count
  end

  def available?
    !reference? && copies_in.positive?
  end

  def citation
    "#{author.sort_name} (#{year || 'n.d.'}). #{title}."
  end

  private

  def slug_source = title

  def isbn_adds_up
    return if isbn.blank?

    digits = isbn.delete("-").chars.map(&:to_i)
    sum = digits.each_with_index.sum { |digit, index| index.even? ? digit : digit * 3 }
    errors.add(:isbn, :invalid) unless digits.size == 13 && (sum % 10).zero?
  end
end
