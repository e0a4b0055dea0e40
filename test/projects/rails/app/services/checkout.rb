class Checkout
  Result = Struct.new(:loan, :error)

  def initialize(user, book)
    @user = user
    @book = book
  end

  def call(today)
    return Result.new(nil, I18n.t(refusal, scope: :checkout, name: @user.name, title: @book.title)) if refusal

    Result.new(@user.loans.create!(book: @book, due_on: due_on(today)), nil)
  end

  private

  def refusal
    if @user.suspended? then :suspended
    elsif @user.at_limit? then :limit
    elsif !@book.available? then :unavailable
    end
  end

  def due_on(today)
    date = today + Loan::PERIOD
    date.on_weekend? ? date.next_weekday : date
  end
end
