class Loan < ApplicationRecord
  PERIOD = 14
  DAILY_FINE = 25

  belongs_to :book
  belongs_to :user

  validates :due_on, presence: true

  after_create_commit :send_receipt

  scope :current, -> { where(returned_on: nil) }

  def self.overdue(today)
    current.where(due_on: ...today).order(:due_on)
  end

  def days_late(today)
    [((returned_on || today) - due_on).to_i, 0].max
  end

  def renew(today)
    return false if renewals >= 2 || days_late(today).positive?

    update(due_on: due_on + PERIOD, renewals: renewals + 1)
  end

  def close(today)
    transaction do
      update!(returned_on: today)
      user.charge(days_late(today) * DAILY_FINE)
    end
  end

  private

  def send_receipt
    LoanMailer.receipt(self).deliver_later
  end
end
