class BooksController < ApplicationController
  before_action :find_book, only: %i[show update destroy]

  def index
    @books = Book.search(params[:q]).newest_first
  end

  def show
    render json: { title: @book.title, available: @book.available? }
  end

  def create
    book = Book.new(book_params)
    if book.save
      redirect_to book
    else
      render json: book.errors.full_messages, status: 422
    end
  end

  def update
    head @book.update(book_params) ? :no_content : 422
  end

  def destroy
    head @book.destroy ? :no_content : :conflict
  end

  private

  def find_book
    @book = Book.from_param(params[:id])
  end

  def book_params
    params.require(:book).permit(:title, :author_id, :year, :isbn)
  end
end
