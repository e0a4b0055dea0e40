class User < ApplicationRecord
  FINE_LIMIT = 500

  has_many :loans, dependent: :destroy
  has_many :books, through: :loans

  enum :role, { reader: 0, staff: 1 }

  before_validation { self.email = email.to_s.strip.downcase }

  validates :name, presence: true
  validates :email, uniqueness: true, format: { with: /\A[^@\s]+@[^@\s]+\z/ }

  scope :in_good_standing, -> { where(suspended_at: nil, fine_cents: 0) }

  def suspended?
    suspended_at.present?
  end

  def loan_limit
    staff? ? 5 : 2
  end

  def at_limit?
    loans.current.count >= loan_limit
  end

  def charge(cents)
    self.fine_cents += cents
    self.suspended_at ||= Time.current if fine_cents > FINE_LIMIT
    save!
  end

  def pay(cents)
    raise ArgumentError, "a payment must be positive" unless cents.positive?

    left = [fine_cents - cents, 0].max
    update!(fine_cents: left, suspended_at: left.zero? ? nil : suspended_at)
  end
end
